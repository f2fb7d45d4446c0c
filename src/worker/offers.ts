import type { Model } from '../model/model';

/** Names a model that the worker made. If the studio opens it, the worker adopts its own copy, and none is sent back. */
export type Offer = number;

const offers = new Map<Offer, Model>();

/** Offers these in place of any earlier ones. Numbers are random, so that none from an earlier worker is mistaken. */
export function offer(...models: (Model | undefined)[]): Offer[] {
  offers.clear();
  return models.map((model) => {
    const number = Math.random();
    if (model) offers.set(number, model);
    return number;
  });
}

export function withdrawOffers(): void {
  offers.clear();
}

export function takeOffer(number: Offer): Model {
  const model = offers.get(number);
  if (!model) throw new Error('the offer was withdrawn');
  offers.clear();
  return model;
}
