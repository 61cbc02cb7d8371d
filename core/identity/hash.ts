import { mix } from '../columns';

/** A hash of a multiset of numbers, in two differently mixed lanes of 26 bits. */
export class HashSum {
  private first = 0;
  private second = 0;

  add(item: number, salt = 0): this {
    const [low, high] = [item | 0, ((item / 2 ** 32) | 0) + Math.imul(salt, 0x3c6ef372)];
    this.first = (this.first + mix(Math.imul(mix(low + 1), 0x9e3779b1) + mix(high + 2))) | 0;
    this.second = (this.second + mix(Math.imul(mix(high + 3), 0xc2b2ae35) ^ mix(low ^ 0x27d4eb2f))) | 0;
    return this;
  }

  get value(): number {
    return (this.first >>> 6) * 2 ** 26 + (this.second >>> 6);
  }
}
