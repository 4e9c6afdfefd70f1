package org.qweft.api.service;

import java.util.List;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.GppmShape;

/** Knows the codes that an instruction needs beside its own blocks. */
public interface GadgetModel extends Service {
  /** A GPPM's ancilla, then its mask if it needs one. */
  List<BlockShape> gppm(Code code, GppmShape shape);

  /** The ancillas of a switch's two GPPMs, then the block that holds the cells between them. */
  List<BlockShape> codeSwitch(Code from, Code to);

  /**
   * The blocks that take a column to patches of that distance: the Z-GPPM's ancilla, the strip, the
   * X-GPPM's ancilla and the patches, and then a move's ancilla and mask. None if there is no port.
   */
  List<BlockShape> port(Code store, int patchDistance);

  /**
   * The blocks that join one patch, or a column of them, to cells of a block: the strip, the
   * patches, and the ancillas of the two GPPMs. None if there is no such port.
   */
  List<BlockShape> intake(Code code, int patchDistance, boolean column);

  /**
   * Measuring one cell in Z, on the product of so many copies of a classical code.
   *
   * @param helperQubits the data qubits of the ancilla and its masks
   * @param rounds the syndrome rounds that make them
   */
  record PpmCost(int dimensions, long n, long k, long helperQubits, int rounds) {}

  /** That cost in two, three and four dimensions, from the code's classical code. */
  List<PpmCost> acrossDimensions(Code code);
}
