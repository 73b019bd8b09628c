const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => ENTITIES[char]);
}

export type Attributes = Record<string, string | number | boolean | undefined>;

/**
 * An HTML element with escaped attribute values; those that are false or undefined are left out.
 * `content` is markup. Without it only the opening tag is written, as void elements need.
 */
export function tag(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => (value === true ? ` ${key}` : ` ${key}="${escapeHtml(String(value))}"`))
    .join("");
  return content === undefined ? `<${name}${written}>` : `<${name}${written}>${content}</${name}>`;
}
