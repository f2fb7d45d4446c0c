import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { linter } from '@codemirror/lint';
import {
  Decoration,
  EditorView,
  keymap,
  MatchDecorator,
  placeholder,
  ViewPlugin,
  type ViewUpdate,
} from '@codemirror/view';
import { useEffect, useRef, type ReactElement } from 'react';
import type { Setting, Vocabulary } from '../../analysis/findings/vocabulary';
import { ask } from '../asking/client';
import type { Draft } from '../ui/draft';

interface Props {
  label: string;
  draft: Draft;
  setting: Setting;
  vocabulary?: Vocabulary;
}

function complete(context: CompletionContext, { terms, functions }: Vocabulary): CompletionResult | null {
  const before = context.state.sliceDoc(0, context.pos);
  if (before.split('"').length % 2 === 0) {
    // Inside quotes: the values of the nearest field that has a fixed set of them.
    const distance = (text: string): number => {
      const whole = context.state.doc.toString();
      const [behind, ahead] = [whole.lastIndexOf(text, context.pos), whole.indexOf(text, context.pos)];
      return Math.min(
        behind < 0 ? Infinity : context.pos - behind - text.length,
        ahead < 0 ? Infinity : ahead - context.pos,
      );
    };
    const [nearest] = terms
      .filter(({ text, options }) => options && distance(text) < 60)
      .sort((a, b) => distance(a.text) - distance(b.text));
    const values = /(permitted|listed)\("[^"]*$/.test(before)
      ? terms.find(({ text }) => text === 'operation')
      : nearest;
    return {
      from: before.lastIndexOf('"') + 1,
      options: values?.options?.map(({ value, title }) => ({ label: value, detail: title })) ?? [],
    };
  }
  const word = context.matchBefore(/[A-Za-z_][\w.]*/);
  if (!word && !context.explicit) return null;
  const receiver = word?.text.slice(0, word.text.lastIndexOf('.') + 1) ?? '';
  const calls = functions
    .filter(
      ({ usage }) =>
        usage.startsWith('.') === (receiver !== '') &&
        !['actor.', 'instance.', 'request.'].includes(receiver),
    )
    .map(({ name, usage }) => ({
      label: receiver + name,
      apply: `${receiver}${name}(`,
      detail: usage.split(': ')[1],
      boost: -1,
    }));
  return {
    from: word?.from ?? context.pos,
    options: [...terms.map(({ text, title }) => ({ label: text, detail: title })), ...calls],
  };
}

const literals = new MatchDecorator({
  regexp: /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\b(?:\d+(?:\.\d+)?|true|false|null)\b/g,
  decoration: Decoration.mark({ class: 'literal' }),
});

const highlighting = ViewPlugin.define(
  (view) => ({
    marks: literals.createDeco(view),
    update(update: ViewUpdate) {
      this.marks = literals.updateDeco(update, this.marks);
    },
  }),
  { decorations: (plugin) => plugin.marks },
);

const theme = EditorView.theme({
  '&': { fontSize: '12.5px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', maxHeight: '200px' },
  '.cm-content': { minHeight: '54px', padding: '6px 2px', caretColor: 'var(--text)' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '.literal': { color: 'var(--layer-1)' },
  '.cm-lintRange-error': {
    backgroundImage: 'none',
    textDecoration: 'underline wavy var(--bad)',
    textUnderlineOffset: '3px',
  },
  '.cm-tooltip': {
    background: 'var(--surface)',
    border: '1px solid var(--line)',
    borderRadius: '8px',
    boxShadow: 'var(--shadow)',
    overflow: 'hidden',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent-soft)', color: 'var(--text)' },
  '.cm-completionDetail': { color: 'var(--muted)', fontFamily: 'var(--sans)', fontStyle: 'normal' },
});

export default function ExpressionEditor(props: Props): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);
  const latest = useRef(props);
  useEffect(() => {
    latest.current = props;
  });

  useEffect(() => {
    // In a shadow root CodeMirror adds its styles through the CSS object model, which the security policy allows.
    const root = host.current!.shadowRoot ?? host.current!.attachShadow({ mode: 'open' });
    const view = new EditorView({
      root,
      parent: root,
      doc: latest.current.draft.text,
      extensions: [
        history(),
        closeBrackets(),
        highlighting,
        theme,
        placeholder('amount <= 50000'),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': latest.current.label }),
        autocompletion({
          icons: false,
          override: [
            (context) => (latest.current.vocabulary ? complete(context, latest.current.vocabulary) : null),
          ],
        }),
        linter(
          async ({ state }) => {
            const source = state.doc.toString();
            const found =
              source.trim() === ''
                ? []
                : await ask('diagnostics', { source, setting: latest.current.setting });
            // A fault at the very end has no width, so the last character is underlined in its place.
            return found.map(({ start, end, ...rest }) => ({
              ...rest,
              from: Math.min(start, source.trimEnd().length - 1),
              to: Math.min(end, source.length),
            }));
          },
          { delay: 200 },
        ),
        keymap.of([
          { key: 'Tab', run: acceptCompletion },
          { key: 'Enter', run: () => (latest.current.draft.commit(), true) },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        EditorView.updateListener.of(({ docChanged, state }) => {
          const { draft } = latest.current;
          if (docChanged && state.doc.toString() !== draft.text) draft.change(state.doc.toString());
        }),
        EditorView.domEventHandlers({ blur: () => latest.current.draft.commit() }),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  // Follows a change from outside, such as undo. While it has the focus, the editor is ahead of the draft.
  const { text } = props.draft;
  useEffect(() => {
    const view = editor.current!;
    if (!view.hasFocus && view.state.doc.toString() !== text)
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
  }, [text]);

  return <div ref={host} className="expression" />;
}
