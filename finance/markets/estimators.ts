import { calibrate as veqcGarch } from './veqc-garch/calibrate.js';

export const ESTIMATORS = { 'veqc-garch': veqcGarch };
