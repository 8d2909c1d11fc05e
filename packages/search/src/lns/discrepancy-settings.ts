import { oneOf, wholeNumber } from '../framework/settings.js';

export const discrepancySettings = {
  discrepancies: wholeNumber(4, 0),
  bound: oneOf('dac', 'reversible', 'maintained', 'forward'),
};
