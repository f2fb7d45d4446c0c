import { answerStep, deliver } from '../../analysis/lessons/answers';
import { compareLayers, tallyThreats } from '../../analysis/lessons/comparison';
import type { Budget } from '../../analysis/search';
import { example, EXAMPLE_IDS } from '../../examples/examples';
import type { Depth } from '../../model/layers';
import type { Subject } from '../../model/lessons';
import type { Lesson, LessonStep, Model } from '../../model/model';

export function bundledLessons(): { example: string; model: string; lesson: Lesson }[] {
  return EXAMPLE_IDS.flatMap((id) => {
    const { name, lessons } = example(id);
    return lessons.map((lesson) => ({ example: id, model: name, lesson }));
  });
}

export function stepAnswer(
  model: Model,
  { step, at, budget }: { step: LessonStep; at: number; budget: Budget },
): ReturnType<typeof answerStep> {
  return answerStep(model, step, at, budget);
}

export function stepEvidence(
  model: Model,
  { subject, at }: { subject: Subject & { kind: 'evidence' }; at: number },
): ReturnType<typeof deliver> {
  return deliver(model, subject, at);
}

export function layerComparison(model: Model, at: number): ReturnType<typeof compareLayers> {
  return compareLayers(model, at);
}

export function threatTally(
  model: Model,
  { depth, budget }: { depth: Depth; budget: Budget },
): ReturnType<typeof tallyThreats> {
  return tallyThreats(model, depth, budget);
}
