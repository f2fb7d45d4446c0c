import { ImageDown } from 'lucide-react';
import { useContext, type ReactElement } from 'react';
import type { Subject } from '../../formats/svg/subjects';
import { RunCopyContext } from '../state/document';
import { useShortcuts } from '../ui/actions';
import { Button } from '../ui/Button';
import { ExportMenu, saveChoice, type Choice } from '../ui/ExportMenu';

interface Props {
  /** It names the file, and the picture in the command palette. */
  name: string;
  /** What is on screen now. */
  subject: () => Subject;
}

/** The ways to save a picture, for a menu. They are offered in the command palette too. */
export function usePictureChoices({ name, subject }: Props): Choice[] {
  const overlay = useContext(RunCopyContext)?.changes;
  const choices = (['svg', 'png'] as const).map((format): Choice => ({
    format,
    title: `A picture, as ${format.toUpperCase()}`,
    async make(options) {
      const shown = subject();
      return [await (await import('./picture-file')).pictureFile(shown, format, { ...options, overlay })];
    },
  }));
  useShortcuts(
    choices.map((choice) => ({
      label: `Save a picture as ${choice.format.toUpperCase()}: ${name}`,
      icon: ImageDown,
      run: () => void saveChoice(name, choice),
    })),
  );
  return choices;
}

export function PictureMenu(props: Props): ReactElement {
  return (
    <ExportMenu
      name={props.name}
      choices={usePictureChoices(props)}
      trigger={<Button icon={ImageDown} label={`Save a picture: ${props.name}`} />}
    />
  );
}
