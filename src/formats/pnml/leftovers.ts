import type { Element } from '../xml/tree';
import { labelOf } from './labels';
import type { NetReader } from './net';
import { TOOL } from './own-data';

/** Labels that are read, and those that only say how their editor shows things. */
const ACCOUNTED = new Set(
  `name graphics initialmarking inscription type arctype arcpath orientation capacity token tokenclass finalmarking
  finalmarkings variables readvariable writevariable jointype splittype bounds scale treewidth treewidthright
  overviewpanelvisible treeheightoverview treepanelvisible verticallayout resources operator transitionresource
  subprocess timeunit displayprobabilityon displayprobabilityposition diagram`.split(/\s+/),
);

/** Values that say nothing, besides 0 and false. */
const NEUTRAL = new Map([
  ['priority', 1],
  ['probability', 1],
]);

/** Lists all that the file says and the workflow does not. */
export function listLeftovers({ pages, remarks }: NetReader): void {
  const note = (parent: Element, element: Element, tool?: string): void => {
    const { name, attributes, children, text, line } = element;
    if (name === 'toolspecific') {
      if (attributes.tool === TOOL) return;
      const by = attributes.tool ?? 'the tool that wrote it';
      for (const each of children) note(element, each, by);
      if (text.trim()) remarks.leftOut(`data for ${by}`, line);
      return;
    }
    const value = labelOf({ ...parent, children: [element] }, name) ?? '';
    const isEmpty =
      !value && children.length === 0 && Object.keys(attributes).every((key) => key.startsWith('xmlns'));
    const isKnown = ACCOUNTED.has(name.toLowerCase()) && (tool === undefined || /WoPeD|epnk/.test(tool));
    if (isKnown || isEmpty || value === 'false' || (value && Number(value) === (NEUTRAL.get(name) ?? 0)))
      return;
    remarks.leftOut(tool === undefined ? `<${name}>` : `<${name}> for ${tool}`, line);
  };
  for (const label of pages.labels) note(label, label);
  for (const part of [...pages.nodes.values(), ...pages.arcs])
    for (const label of part.children) note(part, label);
}
