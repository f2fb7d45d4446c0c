import { modelSchema } from '../../model/schema';

/** The rules of AuthZEN's todo scenario. An owner acts as an editor, and the two senior roles need not own. */
export function todoModel(users: { id: string; name?: string; email: string; roles: string[] }[]) {
  return modelSchema.parse({
    name: 'Todo',
    users: users.map(({ id, name, email, roles }) => ({ id, name, roles, attributes: { email } })),
    roles: [
      { id: 'viewer', operations: ['can_read_user', 'can_read_todos'] },
      {
        id: 'editor',
        inherits: ['viewer'],
        operations: ['can_create_todo', 'can_update_todo', 'can_delete_todo'],
      },
      { id: 'admin', inherits: ['editor'], operations: ['can_delete_todo'] },
      { id: 'evil_genius', inherits: ['editor'], operations: ['can_update_todo'] },
    ],
    operations: ['read_user', 'read_todos', 'create_todo', 'update_todo', 'delete_todo'].map((id) => ({
      id: `can_${id}`,
    })),
    regulations: [
      {
        id: 'own-todos',
        name: 'Own todos',
        wording: 'An editor changes and deletes only their own todos.',
        scope: { operations: ['can_update_todo', 'can_delete_todo'], roles: ['editor'] },
        condition: 'ownerID == actor.email',
      },
    ],
  });
}
