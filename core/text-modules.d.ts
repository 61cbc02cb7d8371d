// The build embeds these files as text.

declare module '*.tgg' {
  const text: string;
  export default text;
}
