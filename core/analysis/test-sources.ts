/** The folders in which build tools and Eclipse projects keep tests. */
const TEST_FOLDERS = [
  // Maven's and Gradle's source sets, such as src/test, src/testFixtures and src/integrationTest.
  /(?:^|\/)src\/(?:it\/java|tests?(?:[A-Z\d-][^/]*)?|[^/]*(?:[a-z]Tests?|-tests?))\//,
  // A top folder, and an Eclipse plug-in such as org.example.core.tests.
  /^tests?\//,
  /(?:^|\/)[^/]+[.-]tests?\/src\//,
];

/**
 * Whether a file belongs to a project's tests, going by its folders. What lies under `src/main` never does, so a
 * library for testing, or a package that is called `test`, stays part of the product.
 * @param path From the top of the repository, with slashes.
 */
export function isTestPath(path: string): boolean {
  return !/(?:^|\/)src\/main\//.test(path) && TEST_FOLDERS.some((folder) => folder.test(path));
}
