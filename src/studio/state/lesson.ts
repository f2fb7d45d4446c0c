import { create } from 'zustand';

export const SESSION_KEY = 'fourfold-lesson-1';

function isStored(): boolean {
  try {
    return localStorage.getItem(SESSION_KEY) !== null;
  } catch {
    return false;
  }
}

/** Whether a lesson is being played or recorded. The rest of Learn is loaded only when it is wanted. */
export const useInLesson = create<boolean>(isStored);
