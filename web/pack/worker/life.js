// Importing this makes a worker tell the page of its life and death.

import { flatten } from '../../engine/errors.js';
import { holdLifeline } from '../../engine/liveness.js';

holdLifeline().then((lifeline) => postMessage({ type: 'ready', lifeline }));
self.addEventListener('unhandledrejection', ({ reason }) => postMessage({ type: 'exit', cause: flatten(reason).message }));
