/** An identifier of a program. Identity is object identity. */
export interface Name {
  /** Its place in the program's list of names. */
  readonly index: number;
  /** As reports show it. */
  readonly text: string;
  /** Made by the front end or by a primitive, and left out of reports. */
  readonly hidden?: boolean;
}
