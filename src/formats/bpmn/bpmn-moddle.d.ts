// The package has types for its elements, one by one, but none for its reader.
declare module 'bpmn-moddle' {
  interface Bounds {
    x?: number;
    y?: number;
    width?: number;
    height?: number;
  }

  /** Any element, with the properties that are read here. A file may leave out each of them. */
  export interface BpmnElement {
    $type: string;
    $attrs?: Record<string, string | undefined>;
    $instanceOf(type: string): boolean;
    set(property: string, value: unknown): void;
    get(property: string): unknown;
    id?: string;
    name?: string;
    text?: string;
    value?: string;

    rootElements?: BpmnElement[];
    participants?: BpmnElement[];
    participantMultiplicity?: { maximum?: number };
    processRef?: BpmnElement;
    messageFlows?: BpmnElement[];
    flowElements?: BpmnElement[];
    artifacts?: BpmnElement[];
    categoryValueRef?: BpmnElement;
    laneSets?: BpmnElement[];
    lanes?: BpmnElement[];
    childLaneSet?: BpmnElement;
    flowNodeRef?: BpmnElement[];
    resources?: BpmnElement[];
    resourceRef?: BpmnElement;
    resourceAssignmentExpression?: { expression?: { body?: string } };
    documentation?: BpmnElement[];
    extensionElements?: { values?: unknown[] };

    sourceRef?: BpmnElement;
    targetRef?: BpmnElement;
    conditionExpression?: { body?: string };
    default?: BpmnElement;
    calledElement?: string;
    triggeredByEvent?: boolean;
    isForCompensation?: boolean;
    instantiate?: boolean;
    startQuantity?: number;
    completionQuantity?: number;
    loopCharacteristics?: BpmnElement;
    testBefore?: boolean;
    eventGatewayType?: string;

    attachedToRef?: BpmnElement;
    cancelActivity?: boolean;
    isInterrupting?: boolean;
    eventDefinitions?: BpmnElement[];
    eventDefinitionRef?: BpmnElement[];
    messageRef?: BpmnElement;
    signalRef?: BpmnElement;
    errorRef?: BpmnElement;
    errorCode?: string;
    escalationRef?: BpmnElement;
    escalationCode?: string;
    timeCycle?: unknown;
    target?: BpmnElement;

    diagrams?: BpmnElement[];
    plane?: BpmnElement;
    planeElement?: BpmnElement[];
    bpmnElement?: BpmnElement;
    bounds?: Bounds;
    waypoint?: Bounds[];
    label?: { bounds?: Bounds };
    isHorizontal?: boolean;
  }

  export interface Warning {
    message: string;
    /** These three describe a reference that was not resolved. */
    element?: BpmnElement;
    property?: string;
    value?: string;
  }

  export class BpmnModdle {
    fromXML(xml: string): Promise<{
      rootElement: BpmnElement;
      elementsById: Record<string, BpmnElement | undefined>;
      warnings: Warning[];
    }>;
  }
}
