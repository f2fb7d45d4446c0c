import { FileText } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import type { Report } from '../../formats/report/report';
import { capitalised } from '../../model/words';
import { ask } from '../asking/client';
import { messageOf } from '../state/notices';
import { download, fileStem } from '../storage/download';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Note } from '../ui/layout';
import { BudgetFields, useBudget } from '../ui/searching';

type Outcome = { error: string } | ({ file: string } & Pick<Report, 'lines' | 'complete'>);

export function ReportDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [job, setJob] = useState<AbortController>();
  const [percent, setPercent] = useState(0);
  const [outcome, setOutcome] = useState<Outcome>();
  useEffect(() => () => job?.abort(), [job]);

  const make = async (): Promise<void> => {
    const [stop, file] = [new AbortController(), `${fileStem()}-report.html`];
    setJob(stop);
    setPercent(0);
    setOutcome(undefined);
    try {
      const { html, lines, complete } = await ask(
        'report',
        { each: useBudget.getState() },
        { signal: stop.signal, onProgress: setPercent },
      );
      download(file, html, 'text/html');
      setOutcome({ file, lines, complete });
    } catch (error) {
      if (stop.signal.aborted) return;
      setOutcome({ error: capitalised(messageOf(error)) });
    }
    setJob(undefined);
  };

  // One button does both, so that the keyboard's focus stays on it.
  const footer = (
    <Button
      icon={job ? undefined : FileText}
      look={job ? undefined : 'primary'}
      onClick={() => (job ? setJob(undefined) : void make())}
    >
      {job ? 'Cancel' : 'Make the report'}
    </Button>
  );
  return (
    <Dialog title="Report" onClose={onClose} footer={footer}>
      <p>
        One HTML file to send or print: the diagrams, every threat at every depth, the findings, the matrices,
        what was assumed, and the model’s hash.
      </p>
      {job ? (
        <div>
          <progress aria-label="Making the report" max={100} value={percent} />
          <p className="hint">{percent}% of the searches are done.</p>
        </div>
      ) : (
        <>
          <BudgetFields />
          <p className="hint">Each search gets this budget. What it cannot settle is reported as unknown.</p>
        </>
      )}
      {outcome &&
        ('error' in outcome ? (
          <Note tone="bad">No report was made. {outcome.error}</Note>
        ) : (
          <Note tone={outcome.complete ? 'info' : 'unsure'}>
            <b>
              Saved as {outcome.file}.{!outcome.complete && ' Some of its answers are unknown.'}
            </b>
            {outcome.lines.map((line) => (
              <p key={line}>{line}</p>
            ))}
          </Note>
        ))}
    </Dialog>
  );
}
