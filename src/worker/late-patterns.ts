import type * as re2 from 're2js';

let loaded: typeof re2 | undefined;

export const hasPatterns = (): boolean => !!loaded;

export async function loadPatterns(): Promise<void> {
  loaded ??= await import('re2js');
}

/**
 * The worker's build gives this to conditions in place of re2js, which is large and which few models need.
 * A pattern that is met before `loadPatterns` cannot be evaluated, so its condition fails.
 */
export const RE2JS = {
  compile(pattern: string): re2.RE2JS {
    if (!loaded) throw new Error('regular expressions are not loaded');
    return loaded.RE2JS.compile(pattern);
  },
};
