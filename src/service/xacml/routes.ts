import type { SourceText } from '../../formats/source';
import { decode } from '../../formats/text/decode';
import { InputError } from '../../model/input-error';
import { Fault } from '../faults';
import { route, XML_TYPE, type Route } from '../http/route';
import type { Setting } from '../occasion';
import type { DecisionPoint } from './decision-point';

const XACML_TYPE = 'application/xacml+xml';

/** `policies` decide in the model's place, the first being the root. They are read now, so that a bad one stops the start. */
export async function xacmlRoute(policies: readonly SourceText[]): Promise<(setting: Setting) => Route> {
  let loading: Promise<DecisionPoint> | undefined;
  const load = (): Promise<DecisionPoint> =>
    (loading ??= import('./decision-point').then(({ decisionPoint }) => decisionPoint(policies)));
  if (policies.length > 0) await load();

  return (setting) =>
    route<Uint8Array>({
      name: 'xacml',
      summary: 'Evaluate an XACML 3.0 request',
      method: 'POST',
      path: '/v1/xacml',
      bytes: [XACML_TYPE, XML_TYPE, 'text/xml'],
      answers: { 200: { description: 'The XACML response, whatever its decision.', text: [XACML_TYPE] } },
      async handle({ body: bytes }) {
        const answer = await load();
        try {
          const body = await answer(setting, decode({ name: 'The body', bytes }, []));
          return { status: 200, type: XACML_TYPE, body };
        } catch (error) {
          throw error instanceof InputError ? new Fault(400, `${error.message}.`) : error;
        }
      },
    });
}
