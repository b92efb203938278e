import type { RiskSettings } from '../../schemas/optimize.js';
import { cvar } from './cvar.js';
import { entropic } from './entropic.js';
import { expectedShortfall } from './expected-shortfall.js';
import { meanCvar } from './mean-cvar.js';
import type { RiskMeasure } from './measure.js';

export function riskMeasure(settings: RiskSettings): RiskMeasure {
  switch (settings.risk) {
    case 'cvar':
      return cvar(settings.confidence);
    case 'mean-cvar':
      return meanCvar(settings.confidence, settings.mean_weight);
    case 'expected-shortfall':
      return expectedShortfall(settings.target);
    case 'entropic':
      return entropic(settings.risk_tolerance);
  }
}
