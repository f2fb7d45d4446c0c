export async function service(): Promise<void> {}
