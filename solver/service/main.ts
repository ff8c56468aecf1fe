// The solver service: a child process of the editor that speaks JSON-RPC. Each solve runs in a worker
// thread of this same file, so that the service stays free to cancel it.
import { isMainThread } from 'node:worker_threads';

void (isMainThread ? import('./server.js').then(({ serve }) => serve(__filename)) : import('./worker.js').then(({ work }) => work()));
