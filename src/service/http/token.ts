import { timingSafeEqual } from 'node:crypto';
import { InputError } from '../../model/input-error';

/** Returns a test of the Authorization header, whose time does not depend on how much of the token is right. */
export function tokenCheck(token: string): (header: string | undefined) => boolean {
  if (typeof token !== 'string' || !/^[!-~]+$/.test(token)) {
    throw new InputError('the token must be one or more ASCII letters, digits or signs, with no spaces');
  }
  const expected = Buffer.from(token);
  return (header = '') => {
    const given = Buffer.from(/^bearer +(.*)$/i.exec(header)?.[1] ?? '');
    const sameLength = given.length === expected.length;
    return timingSafeEqual(sameLength ? given : expected, expected) && sameLength;
  };
}
