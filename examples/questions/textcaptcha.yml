development: &shared
  api_key: not-used-by-postern
  questions:
    - question: What is two plus three?
      answers: 5,five
    - question: Is ice hot?
      answers: no

test:
  <<: *shared
  api_key: not-used-either

production:
  <<: *shared
