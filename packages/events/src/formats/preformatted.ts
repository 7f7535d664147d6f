import type { Text } from "./text-encoding";

const TAG = /<(\/?)([a-z!][^\s<>]{0,20})(?:\s[^<>]{0,500})?>/gi;
/** The longest that `TAG` can match, with room to spare. */
const LONGEST_TAG = 600;

/** Whether a text is a search page saved with its results in a <pre> block, as earthquake catalogues give them. */
export function hasPreformatted(head: string): boolean {
  if (/^\s*<(?:\?xml|[a-z!][^<>]{0,500}>)/i.test(head) && /<pre[\s>]/i.test(head)) return true;
  // Without a page around it, a <pre> that follows a quote or a delimiter is more likely the content of a cell.
  const at = head.slice(0, 5000).search(/^<pre>/im);
  return at >= 0 && !/["{\t]/.test(head.slice(0, at));
}

/** What stands in a page's <pre> blocks, without tags. Other lines become blank, so that lines keep their numbers. */
export function preformatted({ name, pieces }: Text): Text {
  return {
    name,
    async *pieces() {
      let isInside = false;
      let held = "";
      const kept = (text: string): string => (isInside ? text : text.replace(/[^\n]+/g, ""));
      const strip = (html: string): string => {
        let text = "";
        let done = 0;
        for (const { 0: tag, 1: closing, 2: element, index } of html.matchAll(TAG)) {
          text += kept(html.slice(done, index)) + tag.replace(/[^\n]+/g, "");
          if (element.toLowerCase() === "pre") isInside = closing === "";
          done = index + tag.length;
        }
        return text + kept(html.slice(done));
      };
      for await (const piece of pieces()) {
        const html = held + piece;
        const open = html.lastIndexOf("<");
        const mayBeCut = open >= 0 && html.length - open < LONGEST_TAG && !html.includes(">", open);
        held = mayBeCut ? html.slice(open) : "";
        yield strip(mayBeCut ? html.slice(0, open) : html);
      }
      yield strip(held);
    },
  };
}
