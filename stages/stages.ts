export { STAGES, type Stage } from '../schemas/tables.js';
