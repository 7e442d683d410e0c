format: jb-book
root: notebooks/00-welcome
parts:
  - caption: The problem
    numbered: 1
    chapters:
      - file: notebooks/01-selfish-routing
      - file: notebooks/02-designing-a-network
      - file: notebooks/03-the-relaxation
  - caption: Approximation
    numbered: 1
    chapters:
      - file: notebooks/04-the-number-mu
      - file: notebooks/05-bring-to-equilibrium
      - file: notebooks/06-scale-uniformly
      - file: notebooks/07-the-best-of-two
  - caption: Hardness
    numbered: 1
    chapters:
      - file: notebooks/08-np-hardness
      - file: notebooks/09-apx-hardness
      - file: notebooks/10-budgets
  - caption: Beyond the paper
    numbered: 1
    chapters:
      - file: notebooks/11-how-tight
      - file: notebooks/12-real-roads
      - file: notebooks/13-the-best-of-many
      - file: notebooks/14-nothing-does-better
  - caption: Practice
    numbered: 1
    chapters:
      - file: notebooks/15-widening-roads
      - file: notebooks/16-tolls-and-budgets
  - caption: Conclusion
    numbered: 1
    chapters:
      - file: notebooks/17-the-last-questions
  - caption: To revise
    chapters:
      - file: notebooks/revision
      - file: notebooks/my-work
  - caption: To try things out
    chapters:
      - file: notebooks/studio
      - file: notebooks/laboratory
      - file: notebooks/slides
  - caption: To look up
    chapters:
      - file: notebooks/background
      - file: notebooks/glossary
      - file: notebooks/notation
      - file: notebooks/corrections
      - file: notebooks/bibliography
      - file: docs/solver
      - file: docs/reference
  - caption: For lecturers
    chapters:
      - file: docs/teaching
      - file: docs/homework
      - file: docs/edition
      - file: docs/server
