import { allDifferent, Model } from 'oneway';

const model = new Model();
// There are too many orders for a proof, which would end the solve before the slower worker had reported.
const x = model.intVars(12, 0, 11);
model.require(allDifferent(x));
model.minimize(model.define(x, (values) => values.reduce((total, value, at) => total + Math.abs(value + at - 11), 0)));
export default model;
