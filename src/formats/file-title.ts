/** A file's name without its folder and ending. */
export function fileTitle(file: string): string {
  return file.replace(/^.*[\\/]|\.\w+$/g, '');
}
