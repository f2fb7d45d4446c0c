import { describeValue } from '../../model/values';
import type { Witness } from './witness';

/** The values that the attackers chose, such as "amount = 80,000". */
export function caseDataOf({ scenario }: Witness): string[] {
  return [...scenario.cases, ...scenario.actions]
    .flatMap((each) => ('data' in each ? Object.entries(each.data) : []))
    .map(([name, value]) => `${name} = ${describeValue(value)}`);
}
