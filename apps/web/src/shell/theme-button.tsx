import { Moon, Sun, SunMoon } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "../ui/button";

const THEMES = [
  { name: "system", icon: SunMoon },
  { name: "light", icon: Sun },
  { name: "dark", icon: Moon },
];

/** Steps through the themes. public/theme.js applies the stored choice when a page loads. */
export function ThemeButton(): ReactNode {
  const [name, setName] = useState(localStorage.getItem("theme"));
  const place = Math.max(
    0,
    THEMES.findIndex((theme) => theme.name === name),
  );
  const next = THEMES[(place + 1) % THEMES.length].name;
  function change() {
    localStorage.setItem("theme", next);
    document.documentElement.dataset.theme = next;
    setName(next);
  }
  return <Button variant="quiet" icon={THEMES[place].icon} label={`Switch to the ${next} theme`} onClick={change} />;
}
