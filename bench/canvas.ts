export async function canvas(): Promise<void> {}
