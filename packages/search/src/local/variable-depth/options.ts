import { probability, toggle, wholeNumber } from '../../framework/settings.js';

export const variableDepthSettings = { depth: wholeNumber(50, 1), weights: toggle(true), pConflict: probability(0.9) };
