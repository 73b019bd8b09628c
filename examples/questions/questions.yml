- question: What is two plus three?
  answers: [5, five]
- question: What is James Bond’s number?
  answer: 007
- question: Is ice hot?
  answer: no
- question: A café charges €1 and 50 cents. How much is that, in euros?
  answers: [1.50, "1,50"]
- question: What is the capital of the USA?
  answers:
    - Washington, D.C.
    - Washington
