import { Handle, Position, type NodeProps } from '@xyflow/react';
import { Plus } from 'lucide-react';
import { memo, useContext, useEffect, useRef, type ReactElement } from 'react';
import { CanvasContext, type FlowNode } from './flow';

function NameInput({
  name,
  fresh,
  finish,
}: {
  name: string;
  fresh: boolean;
  finish: (name: string | undefined) => void;
}): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  const done = useRef(false);
  useEffect(() => {
    input.current?.focus({ preventScroll: true });
    input.current?.select();
  }, []);
  const end = (text: string | undefined): void => {
    if (done.current) return;
    done.current = true;
    finish(text === name || text?.trim() === '' ? undefined : text);
  };
  return (
    <input
      ref={input}
      className="rename nodrag nopan"
      aria-label="Node name"
      autoComplete="off"
      placeholder={name}
      defaultValue={fresh ? '' : name}
      onBlur={({ target }) => end(target.value)}
      onKeyDown={(event) => {
        event.stopPropagation();
        if (event.key === 'Enter' && !event.nativeEvent.isComposing) end(event.currentTarget.value);
        else if (event.key === 'Escape') end(undefined);
      }}
    />
  );
}

export const NodeView = memo(function NodeView({ data: { drawn } }: NodeProps<FlowNode>): ReactElement {
  const { editor, renaming, finishRenaming } = useContext(CanvasContext);
  return (
    <>
      {drawn.content}
      {drawn.tag && <span className="fault-tag">{drawn.tag}</span>}
      <Handle type="target" position={Position.Left} isConnectable={false} className="unseen" />
      <Handle
        type="source"
        position={Position.Right}
        isConnectable={!!editor}
        isConnectableEnd={false}
        className={editor ? 'grip' : 'unseen'}
        title="Drag to connect"
      >
        {editor && <Plus size={12} strokeWidth={3} aria-hidden />}
      </Handle>
      {renaming?.key === drawn.key && (
        <NameInput name={drawn.name} fresh={renaming.fresh} finish={finishRenaming} />
      )}
    </>
  );
});
