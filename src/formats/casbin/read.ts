import { InputError } from '../../model/input-error';
import { LIMITS } from '../../model/limits';
import { obtain } from '../../model/memo';
import { counted, formatNumber } from '../../model/words';
import { quoted, type Builder } from '../builder';
import { closureOver } from '../closure';
import type { SourceText } from '../source';
import { readCasbinModel, type CasbinModel } from './model';
import { readPolicy, type PolicyLine } from './policy';

/** Casbin's default role manager follows no more links than this. */
const MOST_LINKS = 10;

/** Reads a model and its policy so that every name in the policy gets Casbin's verdicts. @throws InputError */
export function readCasbin(builder: Builder, models: SourceText[], policies: SourceText[]): void {
  const [[model, second], [policy]] = [models, policies];
  if (second) throw new InputError('import one Casbin model at a time', { file: second.name });
  if (!model)
    throw new InputError('this is a Casbin policy. Import it together with its model file', {
      file: policy!.name,
    });
  if (!policy)
    throw new InputError('this is a Casbin model. Import it together with its policy file', {
      file: model.name,
    });
  const definition = readCasbinModel(model);
  const lines = policies.flatMap((each) => [
    ...readPolicy(each, definition, (text, place) => builder.warn(text, place)),
  ]);
  new Translation(builder, definition, lines).run(model.name);
}

class Translation {
  /** By role table, the members of each role. Names within a domain are qualified by it. */
  private readonly members = new Map<string, Map<string, string[]>>();
  /** The subject that each qualified name stands for. */
  private readonly subjects = new Map<string, string>();
  private readonly spellings = new Map<string, string>();
  private readonly mentioned: Set<string>[];

  constructor(
    private readonly builder: Builder,
    private readonly model: CasbinModel,
    private readonly lines: PolicyLine[],
  ) {
    this.mentioned = model.parts.map(() => new Set());
  }

  run(file: string): void {
    const { builder, model } = this;
    for (const topic of [
      'people',
      'user>role',
      'role>role',
      'role>operation',
      'user>operation',
      'user>group',
    ] as const)
      builder.topics.add(topic);
    this.readRoleTables();
    const roles = this.table(model.subject.via);
    for (const [role, members] of roles) {
      for (const member of members) {
        if (roles.has(member)) builder.link('role', member, 'role', role);
        else builder.link('user', this.subjects.get(member)!, 'role', role);
      }
      builder.link('user', this.subjects.get(role)!, 'role', role);
    }
    const { allows, denies, deniedRoles } = this.readRules(roles);

    builder.place = { file };
    const selves = new Set([...roles.keys()].map((role) => this.subjects.get(role)!));
    if (selves.size > 0)
      builder.warn(
        `Casbin lets a role ask as a subject, so ${counted(selves.size, 'role')} also became a user who holds it: ${quoted(selves, 5)}.`,
      );
    if (deniedRoles.size > 0)
      builder.warn(
        `a role cannot deny here, so the denials of ${quoted(deniedRoles, 5)} go to a group of its present holders.`,
      );
    for (const root of model.roots) builder.entity('user', root);
    if (!model.needsAllow) {
      this.permitAll('everyone', new Set([...this.subjects.values(), ...model.roots]));
      builder.warn(
        'Casbin permits all that is not denied. Here a subject, object or action that the policy never mentions is denied.',
      );
    }
    if (model.roots.length === 0) return;
    // Every line matches a superuser, the denying ones too.
    if (denies) {
      const operations = this.everyOperation();
      for (const root of model.roots)
        for (const operation of operations) builder.entry('user', root, operation, 'deny');
      builder.warn(
        `every denial also matches ${quoted(model.roots)}, whom Casbin therefore denies everything.`,
      );
    } else if (model.needsAllow) {
      if (allows) this.permitAll('superuser', model.roots);
      builder.warn(
        `Casbin permits ${quoted(model.roots)} everything. Here an object or action that the policy never mentions is denied.`,
      );
    }
  }

  private table(name: string | undefined): Map<string, string[]> {
    return obtain(this.members, name ?? '', () => new Map());
  }

  /** Joins with colons, unless that would give two different things one id. */
  private joined(kind: string, parts: string[]): string {
    const [id, spelling] = [parts.join(':'), parts.join('\0')];
    if (obtain(this.spellings, `${kind} ${id}`, () => spelling) === spelling) return id;
    throw this.builder.fault(`two different ${kind}s would both be called “${id}”. Rename one`);
  }

  private subject(name: string, domain: string | undefined): string {
    const id = this.model.domains ? this.joined('subject', [domain!, name]) : name;
    if (this.model.domains) this.mentioned[0]!.add(domain!);
    this.builder.entity('user', name);
    this.subjects.set(id, name);
    return id;
  }

  private readRoleTables(): void {
    const { builder, model } = this;
    const unused = new Set<string>();
    for (const { type, values, place } of this.lines) {
      if (type === 'p') continue;
      builder.place = place;
      let [member, role] = values as [string, string];
      const parts = [...model.parts.keys()].filter((index) => model.parts[index]!.via === type);
      for (const index of parts) this.mentioned[index]!.add(member).add(role);
      if (type === model.subject.via)
        [member, role] = [this.subject(member, values[2]), this.subject(role, values[2])];
      else if (parts.length === 0) unused.add(type);
      if (member !== role) obtain(this.table(type), role, () => []).push(member);
    }
    builder.place = { file: builder.place.file };
    if (unused.size > 0)
      builder.warn(`left out the lines of ${quoted(unused)}, which the matcher does not use.`);
    for (const [type, members] of this.members) {
      let level = new Set(unused.has(type) ? [] : members.keys());
      for (let links = 0; links <= MOST_LINKS; links++)
        level = new Set([...level].flatMap((role) => members.get(role) ?? []));
      if (level.size > 0)
        throw builder.fault(
          `the “${type}” lines above ${quoted([...level].slice(0, 1))} form a cycle, or a chain longer than the ${MOST_LINKS} links that Casbin follows`,
        );
    }
  }

  private readRules(roles: Map<string, string[]>): {
    allows: boolean;
    denies: boolean;
    deniedRoles: Set<string>;
  } {
    const { builder, model } = this;
    const holders = closureOver(roles);
    const within = model.parts.map(({ via }) => closureOver(this.table(via)));
    const found = { allows: false, denies: false, deniedRoles: new Set<string>() };
    let unheeded = 0;
    for (const { type, values, place } of this.lines) {
      if (type !== 'p') continue;
      builder.place = place;
      const effect = model.effectAt === undefined ? 'allow' : values[model.effectAt];
      if (effect !== 'allow' && effect !== 'deny')
        throw builder.fault(`the effect is “${effect}”, and must be allow or deny`);
      const parts = model.parts.map(({ at }) => values[at]!);
      parts.forEach((part, index) => this.mentioned[index]!.add(part));
      const name = values[model.subject.at]!;
      const id = this.subject(name, parts[0]);
      const operations = this.operations(parts.map((part, index) => within[index]!(part)));
      if (effect === 'allow') {
        found.allows = true;
        for (const operation of operations)
          builder.link(roles.has(id) ? 'role' : 'user', roles.has(id) ? id : name, 'operation', operation);
      } else if (!model.heedsDeny) unheeded++;
      else {
        found.denies = true;
        if (roles.has(id) && !found.deniedRoles.has(id)) {
          found.deniedRoles.add(id);
          for (const holder of holders(id)) builder.link('user', this.subjects.get(holder)!, 'group', id);
        }
        for (const operation of operations)
          builder.entry(roles.has(id) ? 'group' : 'user', roles.has(id) ? id : name, operation, 'deny');
      }
    }
    if (unheeded > 0)
      builder.warn(`left out ${counted(unheeded, 'denial')}, which the model's effect ignores.`, {
        file: builder.place.file,
      });
    return found;
  }

  private operations(choices: Set<string>[]): string[] {
    if (choices.reduce((product, { size }) => product * size, 1) > LIMITS.operations)
      throw this.builder.fault(
        `there are more operations than the limit of ${formatNumber(LIMITS.operations)}`,
      );
    return choices
      .reduce<string[][]>(
        (heads, parts) => heads.flatMap((head) => [...parts].map((part) => [...head, part])),
        [[]],
      )
      .map((parts) => this.builder.entity('operation', this.joined('operation', parts)).id);
  }

  private everyOperation(): string[] {
    return this.operations(this.mentioned);
  }

  private permitAll(wanted: string, users: Iterable<string>): void {
    let role = wanted;
    for (let number = 2; this.builder.has('role', role); number++) role = `${wanted}-${number}`;
    for (const operation of this.everyOperation()) this.builder.link('role', role, 'operation', operation);
    for (const user of users) this.builder.link('user', user, 'role', role);
  }
}
