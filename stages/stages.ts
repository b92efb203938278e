export { STAGES, type Stage } from '../schemas/stages.js';
