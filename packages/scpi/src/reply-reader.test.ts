import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ReplyReader } from './reply-reader';
import { block } from './testing/mock-instrument';

function makeReader(rules = {}, expected = {}) {
  const replies = [];
  const reader = new ReplyReader({ ieee488: true, marksEnd: false, maxReplyBytes: 1000, ...rules }, (reply) =>
    replies.push(typeof reply === 'string' ? reply : [...reply]),
  );
  reader.expected = expected;
  return { reader, replies };
}

function read(text, rules, expected) {
  const { reader, replies } = makeReader(rules, expected);
  reader.push(Buffer.from(text, 'latin1'));
  return replies;
}

it('finds the same replies wherever the chunks end, though the link reuses its buffer', () => {
  const line = fc.tuple(
    fc.stringMatching(/^[+\w][\w,#"é]{0,30}$/),
    fc.constantFrom('\n', '\r\n', '\n\r', '\r'),
  );
  const bytes = fc.tuple(
    fc.array(fc.constantFrom(0, 10, 13, 35, 49, 255)),
    fc.constantFrom('', '\n', '\r\n'),
  );
  const sizes = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 });
  fc.assert(
    fc.property(fc.array(fc.oneof(line, bytes)), sizes, (sent, chunkSizes) => {
      const encode = (reply) => (typeof reply === 'string' ? Buffer.from(reply) : block(Buffer.from(reply)));
      const stream = Buffer.concat(sent.flatMap(([reply, end]) => [encode(reply), Buffer.from(end)]));
      const { reader, replies } = makeReader();
      const reused = Buffer.alloc(20);
      for (let at = 0, turn = 0; at < stream.length; turn++) {
        const length = stream.copy(reused, 0, at, at + chunkSizes[turn % chunkSizes.length]);
        reader.push(reused.subarray(0, length));
        reused.fill(0);
        at += length;
      }
      expect(replies).toEqual(sent.map(([reply]) => reply));
    }),
  );
});

it('reads padded, bracketed and empty blocks', () => {
  expect(read('#9000000002\n\n\n#(2)ab\n#10\n')).toEqual([[10, 10], [97, 98], []]);
});

it('does not take a hexadecimal number for a block', () => {
  expect(read('#H1F\n#B1\n')).toEqual(['#H1F', '#B1']);
});

it('drops NUL bytes and prompts ahead of a reply', () => {
  expect(read('\0\0>>1\n>> 2\n>>')).toEqual(['1', '2']);
});

it('gives a device that is not IEEE 488.2 only lines', () => {
  expect(read('\r\n1\n\r#12 ok\r>5\n', { ieee488: false })).toEqual(['1', '#12 ok', '>5']);
});

it('takes an empty line for a reply only if asked to, and never the LF after a block', () => {
  expect(read('\n')).toEqual([]);
  expect(read('#11a\n', {}, { allowEmpty: true })).toEqual([[97]]);
  expect(read('a\r\n\r\n', {}, { allowEmpty: true })).toEqual(['a', '']);
});

it('ends an indefinite block by its known length, or by the end mark', () => {
  expect(read('#0a\nb\n', {}, { blockBytes: 3 })).toEqual([[97, 10, 98]]);
  expect(() => read('#0a\nb\n')).toThrow(/indefinite/);
  const { reader, replies } = makeReader({ marksEnd: true });
  reader.push(Buffer.from('#0a\nb\n'));
  reader.end();
  expect(replies).toEqual([[97, 10, 98]]);
});

it('refuses a block that ends early, a malformed header and an endless reply', () => {
  const { reader } = makeReader({ marksEnd: true });
  reader.push(Buffer.from('#15ab'));
  expect(() => reader.end()).toThrow(/5 bytes ended after 2/);
  expect(() => read('#41x')).toThrow(/malformed/);
  expect(() => read('#(999999999999999)')).toThrow(/limit of 1000 bytes/);
  expect(() => read('x'.repeat(1001))).toThrow(/limit of 1000 bytes/);
});
