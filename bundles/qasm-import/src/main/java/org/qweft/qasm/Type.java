package org.qweft.qasm;

/** A classical scalar type. A width of 0 stands for a type written without one. */
record Type(Kind kind, int width) {
  enum Kind {
    BOOL,
    INT,
    UINT,
    FLOAT,
    ANGLE
  }

  static final Type BOOL = new Type(Kind.BOOL, 1);
  static final Type INT = new Type(Kind.INT, 0);
  static final Type FLOAT = new Type(Kind.FLOAT, 0);

  /** An angle with a width is held as an integer: that many bits of a whole turn. */
  boolean heldAsReal() {
    return kind == Kind.FLOAT || (kind == Kind.ANGLE && width == 0);
  }

  boolean isInteger() {
    return kind != Kind.FLOAT && kind != Kind.ANGLE;
  }

  /** How many bits can be indexed. */
  int bits() {
    return width == 0 ? Long.SIZE : width;
  }
}
