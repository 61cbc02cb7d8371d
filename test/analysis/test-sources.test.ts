import { expect, test } from 'vitest';
import { isTestPath } from '../../core/analysis/test-sources';

test.each([
  ['src/test/java/shop/OrderTest.java', true],
  ['core/src/test/java11/shop/Fixture.java', true],
  ['core/src/testFixtures/java/shop/Fixture.java', true],
  ['app/src/androidTest/java/shop/Screen.java', true],
  ['src/integration-test/java/shop/Run.java', true],
  ['tests/shop/Check.java', true],
  ['plugins/org.shop.tests/src/org/shop/Check.java', true],
  ['src/main/java/shop/Order.java', false],
  ['spring-test/src/main/java/org/springframework/test/Context.java', false],
  ['src/it/shop/Ordine.java', false],
  ['src/contest/Entry.java', false],
  ['src/testimony/Witness.java', false],
  ['src/shop/LatestTest.java', false],
])('%s is a test: %s', (path, expected) => {
  expect(isTestPath(path)).toBe(expected);
});
