version: 1
language: claims.rules
cases:
  - name: output-alone
    term: put 3
    output: "3\n"
  - name: an-exit-code
    term: 2 <= 1
    error: exit-70
  - name: an-instance
    term: "property total\nc = put 0"
    value: 'true'
  - name: a-counterexample
    term: "property ordered\nn1 = 1\nn2 = 0"
    value: 'false'
