import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    // tsc knows which script defines which function, so it is left to find the names that none defines.
    rules: {
      "no-undef": "off",
      "no-empty": ["error", { allowEmptyCatch: true }],
      "no-unused-vars": ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^cndp[A-Z]" }],
      "no-var": "error",
      "prefer-const": "error",
      eqeqeq: "error",
    },
  },
];
