import { RefreshCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import { save } from '../storage/autosave';
import { Button } from '../ui/Button';

/** A newer build that has been fetched. It takes over when all tabs have closed, or when it is told to. */
const useUpdate = create<{ waiting?: ServiceWorker }>(() => ({}));

/** Keeps the whole studio in the browser's cache. Where the browser does not allow that, it works online as before. */
export async function keepOffline(): Promise<void> {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  const registration = await navigator.serviceWorker.register('./sw.js').catch(() => undefined);
  const look = (): void => {
    if (registration?.waiting && navigator.serviceWorker.controller)
      useUpdate.setState({ waiting: registration.waiting });
  };
  const watch = (): void => registration?.installing?.addEventListener('statechange', look);
  registration?.addEventListener('updatefound', watch);
  watch();
  look();
}

async function switchTo(waiting: ServiceWorker): Promise<void> {
  await save();
  // Another tab may have let it in already.
  if (waiting.state !== 'installed') return window.location.reload();
  navigator.serviceWorker.addEventListener('controllerchange', () => window.location.reload());
  waiting.postMessage({ type: 'SKIP_WAITING' });
}

export function UpdateBanner(): ReactElement | null {
  const { waiting } = useUpdate();
  if (!waiting) return null;
  return (
    <div className="banner info" role="status">
      <RefreshCw size={16} aria-hidden />
      <span>A newer Fourfold is ready. Your models are kept.</span>
      <Button onClick={() => useUpdate.setState({ waiting: undefined })}>Later</Button>
      <Button look="primary" onClick={() => void switchTo(waiting)}>
        Reload
      </Button>
    </div>
  );
}
