/**
 * What the captions of the bundled lessons claim, by lesson and step: the engine's answer, and a part of its reason.
 * A step that puts nothing to the engine has a text that its view must show.
 */
export const CLAIMS = {
  'system-access': {
    honest: ['Goes through', 'Treasurer does “Pay”'],
    outsider: ['Denied at layer 1', 'is not a known user'],
    cost: ['Denied at layer 1', 'Head is not logged in'],
    clerk: ['Goes through', 'Clerk does “Approve”'],
    grid: ['Reachable', 'Clerk does “Approve”'],
  },
  'access-list': {
    attack: ['Goes through', 'Clerk does “Approve”'],
    list: 'Clerks',
    stopped: ['Denied at layer 2', 'the access list forbids “Approve order”'],
    cost: ['Denied at layer 2', 'the access list forbids “Approve order”'],
    gap: ['Reachable', 'it is taken for “Approve”'],
  },
  roles: {
    attack: ['Goes through', 'Head does “Approve”'],
    roles: 'On a path with',
    stopped: ['Denied at layer 3', 'need different people'],
    signature: ['Denied at layer 3', 'Clerk never holds a role'],
    deputy: ['Permitted', 'delegated by Head'],
    gap: ['Reachable', 'Deputy does “Approve” under a delegation'],
  },
  regulations: {
    attack: ['Goes through', 'Deputy does “Approve” under a delegation'],
    rule: 'amount <= 50000',
    stopped: ['Denied at layer 4', 'Amount is 80,000'],
    head: ['Permitted', 'held as Head of purchasing'],
    cost: ['Denied at layer 4', 'amount is missing'],
    grid: ['Stopped', 'the evidence names “Sign document”'],
    compare: '6 of 6 threats',
  },
  evidence: {
    permit: ['Permitted', 'delegated by Head'],
    valid: ['Valid', 'Deputy did “Approve order” on this document'],
    tampered: ['Not valid', 'its hash differs'],
    forged: ['Not valid', 'it was not signed with this key'],
    signature: ['Not valid', 'The record is for “Sign document”'],
    denied: ['No record is issued', 'Amount is 80,000'],
  },
  duties: {
    request: ['Goes through', 'Bob does “Close”'],
    separation: ['Denied at layer 3', 'need different people'],
    binding: ['Denied at layer 3', 'must be done by the same person'],
    manager: ['Denied at layer 4', 'the department that the employee leaves'],
    between: ['Denied at layer 3', 'no role of Sam permits “Settle trade”'],
    after: ['Goes through', 'Sam does “Book trade”'],
    copy: 'Trader',
    alone: ['Stopped', 'must be done by different people'],
  },
  profiles: {
    whole: ['All of it', 'Hana gets 5 rows and 5 columns'],
    filter: ['Part of it', 'Omar gets 5 rows and 3 columns'],
    union: ['Part of it', 'Maya gets 5 rows and 5 columns'],
    validator: ['Denied', 'That salary is outside the pay band'],
    hours: ['Denied', 'open only from 08:00 to 17:00'],
    grant: ['Part of it', 'gets 5 rows and 2 columns'],
    revoked: ['Nothing', 'Hana is not an active user'],
  },
  paths: {
    network: 'On a path with',
    count: ['3 paths', '3 paths'],
    product: ['5 paths', '5 paths'],
    cut: ['Permitted', 'held as Position 2'],
    deeper: ['No path', 'No path'],
    revoke: ['5 paths', '5 paths'],
  },
};
