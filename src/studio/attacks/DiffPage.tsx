import { FileUp, Flag, X } from 'lucide-react';
import { useMemo, type ReactElement, type ReactNode } from 'react';
import { diff } from '../../model/changes';
import { useAnswer } from '../asking/answers';
import { useDocument, useModel } from '../state/document';
import { useDepth } from '../state/location';
import { perDocument } from '../state/per-document';
import { Button } from '../ui/Button';
import { pickFiles, useDrops, type DropClaim } from '../ui/files';
import { ViewFrame } from '../ui/layout';
import { Awaited, useBudget } from '../ui/searching';
import { DiffResult } from './DiffResult';

const useOlderFile = perDocument<{ chosen?: { file: File; picked: number } }>({});

const DROPS: DropClaim = {
  invitation: 'Drop the version to compare with',
  take: ([file]) => useOlderFile.setState({ chosen: file && { file, picked: performance.now() } }),
};

export function DiffPage({ tabs }: { tabs: ReactNode }): ReactElement {
  const [model, depth, budget, { chosen }] = [useModel(), useDepth(), useBudget(), useOlderFile()];
  const saved = useDocument((state) => state.baseline);
  const changes = useMemo(() => diff({ ...model, layout: saved.layout }, saved), [model, saved]);
  const answer = useAnswer(
    'changesSince',
    { earlier: chosen ?? { changes }, depth, budget },
    !!chosen || changes.length > 0,
  );
  useDrops(DROPS);
  return (
    <ViewFrame header={tabs}>
      <div className="page">
        <section className="card" aria-label="Compared with">
          <header>
            <div>
              <h2>
                Since {chosen ? chosen.file.name : 'the model was first opened, or last exported or marked'}
              </h2>
              <p className="hint">
                Who gains and loses which operation at depth {depth}, and which threats open or close.
                {!chosen && ' Exporting the model, or marking it here, makes it the version to compare with.'}
              </p>
            </div>
            <div className="row">
              {!chosen && changes.length > 0 && (
                <Button icon={Flag} onClick={() => useDocument.setState({ baseline: model })}>
                  Mark this version
                </Button>
              )}
              <Button icon={FileUp} onClick={() => pickFiles(DROPS.take)}>
                Compare with a file
              </Button>
              {chosen && (
                <Button
                  icon={X}
                  label="Stop comparing with this file"
                  onClick={() => useOlderFile.setState({ chosen: undefined })}
                />
              )}
            </div>
          </header>
          {!chosen && changes.length === 0 && <p className="none">Nothing has changed since then.</p>}
        </section>
        {(chosen || changes.length > 0) && (
          <Awaited answer={answer}>{(result) => <DiffResult diff={result} />}</Awaited>
        )}
      </div>
    </ViewFrame>
  );
}
