import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { Menu } from "../ui/menu";

const CatalogueQuery = graphql(`
  query Catalogue($id: ID!) { run(id: $id) { id all: catalogueUrl background: catalogueUrl(backgroundOnly: true) } }
`);

/** Offers the declustered catalogue, if the run's model has one. */
export function CatalogueMenu({ id }: { id: string }): ReactNode {
  const { all, background } = useData(CatalogueQuery, { id }).data?.run ?? {};
  if (!all || !background) return null;
  const items = [
    { label: "Every event, with its parent (CSV)", href: all },
    { label: "Background events only (CSV)", href: background },
  ];
  return <Menu button={{ icon: Download, children: "Declustered catalogue" }} items={items} />;
}
