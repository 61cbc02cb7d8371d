// The entry point of a thread that parses Java files. It answers each `Job` with their encoded outlines.
import { parentPort } from 'node:worker_threads';
import { OutlineEncoder } from '../../formats/java/encoding';
import { openParser } from './assets';
import type { Job } from './pool';

void openParser().then((parser) => {
  const encoder = new OutlineEncoder();
  parentPort!.on('message', ({ bytes, lengths }: Job) => {
    let offset = 0;
    const outlines = lengths.map((length) =>
      parser.quick(Buffer.from(bytes, (offset += length) - length, length)),
    );
    parentPort!.postMessage(outlines.map((outline) => encoder.encode(outline)));
  });
});
