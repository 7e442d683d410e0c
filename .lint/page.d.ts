// What the scripts find on a page, beyond what TypeScript knows of every page.

declare var MathJax: any;
declare var cndpParts: Record<string, { size: number; version: string }> | null; // which the build writes
declare var _JUPYTERLAB: any;
declare var Search: any; // Sphinx's
declare function splitQuery(query: string): string[];
declare var cndpCourse: any; // which _site/overview.py writes
declare var DOCUMENTATION_OPTIONS: { pagename?: string }; // the theme adds the name
