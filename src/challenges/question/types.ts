/** A question in plain text, and every answer that counts as right. */
export interface Question {
  question: string;
  answers: string[];
}
