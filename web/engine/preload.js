// Starts to download the viewer while the rest of the page loads. A <link rel="preload"> could not
// change its mind on finding that the host does not compress.

import { compile } from '../workers/wasm.js';

// Opening a document tries again, and reports the failure.
compile('viewer').catch(() => {});
