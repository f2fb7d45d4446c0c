import { child, type Element } from '../xml/tree';

/** The text of a label such as a name. The standard puts it in <text>; other writers use <value> or an attribute. */
export function labelOf(element: Element, name: string): string | undefined {
  const label = element.children.find((each) => each.name.toLowerCase() === name.toLowerCase());
  const text = label
    ? ((child(label, 'text') ?? child(label, 'value'))?.text ?? label.attributes.value ?? label.text)
    : element.attributes[name];
  return text?.trim() || undefined;
}

export function childrenNamed(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((each) => each.name === name) ?? [];
}

export function toolData(element: Element, tool: string): Element | undefined {
  return element.children.find(({ name, attributes }) => name === 'toolspecific' && attributes.tool === tool);
}
