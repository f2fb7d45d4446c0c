import { create } from 'zustand';
import { addressIsLink, hashOf, useLocation } from '../state/location';
import { messageOf } from '../state/notices';

type Sharing = { dialog?: 'report' | 'link' } | { dialog: 'refusal'; reason: string };

export const useSharing = create<Sharing>(() => ({}));

/** Opens the shared link in the address bar, if there is one. It leaves the address at once, so that a reload does not open it again. */
export async function takeLink(): Promise<boolean> {
  const [{ hash, pathname, search }, here] = [window.location, useLocation.getState()];
  if (!addressIsLink()) return false;
  window.history.replaceState(null, '', here.model === '' ? pathname + search : hashOf(here));
  useSharing.setState({}, true);
  try {
    return await (await import('./link')).openLink(hash);
  } catch (error) {
    useSharing.setState({ dialog: 'refusal', reason: messageOf(error) });
    return false;
  }
}
