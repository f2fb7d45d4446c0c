export const definitions = (body: string) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:di="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:dc="http://www.omg.org/spec/DD/20100524/DC" xmlns:dd="http://www.omg.org/spec/DD/20100524/DI" id="d" name="Diagram">\n${body}\n</definitions>`;

/** Elements of one kind, by their ids. */
export const all = (tag: string, ids: string) =>
  ids
    .split(' ')
    .map((id) => `<${tag} id="${id}" name="${id}"/>`)
    .join('');

/** Sequence flows, written as chains: "a>b>c b>d". */
export const flows = (chains: string, tag = 'sequenceFlow') =>
  chains
    .split(' ')
    .flatMap((chain) => {
      const ids = chain.split('>');
      return ids
        .slice(1)
        .map((to, index) => `<${tag} id="${ids[index]}-${to}" sourceRef="${ids[index]}" targetRef="${to}"/>`);
    })
    .join('');

export const event = (tag: string, id: string, kind: string, attributes = '', about = '') =>
  `<${tag} id="${id}" name="${id}" ${attributes}><${kind}EventDefinition ${about}/></${tag}>`;

export const lane = (name: string, ids: string) =>
  `<lane id="lane-${ids.split(' ')[0]}" name="${name}">${ids.replace(/\S+/g, '<flowNodeRef>$&</flowNodeRef>')}</lane>`;

/** A process with the start event `start` and the end event `end`. */
export const process = (body: string, start = 'start', end = 'end') =>
  `<process id="process-${start}">${all('startEvent', start)}${all('endEvent', end)}${body}</process>`;

/** A claim that two lanes handle, with a deadline, a subprocess, a multi-instance task and no drawing. */
export const CLAIM = definitions(
  `<collaboration id="c"><participant id="pool" name="Insurer" processRef="process-start"/></collaboration>` +
    process(
      `<laneSet>${lane('Clerk', 'start Record split Notify Archive end')}${lane('Manager', 'Approve late Escalate')}</laneSet>` +
        all('userTask', 'Record Approve Escalate') +
        all('exclusiveGateway', 'split') +
        '<serviceTask id="Notify" name="Notify"><multiInstanceLoopCharacteristics/></serviceTask>' +
        `<subProcess id="Archive" name="Archive">${all('startEvent', 's')}${all('serviceTask', 'Store')}${all('endEvent', 'e')}${flows('s>Store>e')}</subProcess>` +
        event('boundaryEvent', 'late', 'timer', 'attachedToRef="Approve"') +
        flows('start>Record>split>Approve>Notify>Archive>end split>Record late>Escalate>Notify'),
    ),
);
