const KEY = 'fourfold-theme';

function apply(theme: string): void {
  document.documentElement.dataset.theme = theme;
}

/** The system's scheme holds until the user picks the other one. */
export function restoreTheme(): void {
  try {
    apply(localStorage.getItem(KEY) ?? 'system');
  } catch {
    // Storage is blocked, so the system's scheme it is.
  }
}

export function toggleTheme(): void {
  const system = window.matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const other = system === 'dark' ? 'light' : 'dark';
  const next = document.documentElement.dataset.theme === other ? 'system' : other;
  apply(next);
  try {
    localStorage.setItem(KEY, next);
  } catch {
    // The choice then lasts until the page is closed.
  }
}
