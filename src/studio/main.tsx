import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queryClient } from './asking/answers';
import { App } from './shell/App';
import { keepOffline } from './shell/offline';
import { restoreTheme } from './shell/theme';
import { messageOf } from './state/notices';
import { start } from './storage/open';
import './styles/index.css';

restoreTheme();
const root = createRoot(document.getElementById('root')!);
start().then(
  () => {
    root.render(
      <QueryClientProvider client={queryClient}>
        <App />
      </QueryClientProvider>,
    );
    void keepOffline();
  },
  (error) =>
    root.render(
      <p className="starting" role="alert">
        Fourfold could not start. {messageOf(error)}
      </p>,
    ),
);
