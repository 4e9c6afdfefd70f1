package org.qweft.api.code;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.qweft.api.floor.Room;
import org.qweft.api.floor.Span;
import org.qweft.api.floor.Transit;
import org.qweft.api.schedule.InstructionKind;

/** What one block of a code costs on some hardware. Times are in nanoseconds. */
public interface BlockCosts {
  /**
   * The blocks that one GPPM, or one switch, needs beside its operands.
   *
   * @param making the time to make them, away from the data
   * @param round the longest syndrome round among them
   * @param error the chance that one of them fails while it is made and used
   * @param failurePerRound of all of them together
   * @param span that has room for any of them
   * @param masked whether a mask must visit the ancilla before it leaves
   */
  record Ancilla(
      long atoms,
      double making,
      double round,
      double decoding,
      double error,
      double failurePerRound,
      Span span,
      boolean masked) {
    public static final Ancilla NONE = new Ancilla(0, 0, 0, 0, 0, 0, Span.NONE, false);
  }

  BlockCode code();

  /** Data qubits, check qubits and spares. */
  long atoms();

  /** The block's longer side on the floor, in sites. */
  int lines();

  /** The sites that its rounds need. */
  default Span span() {
    return new Span(lines() / 2, lines(), lines() / 2, 0);
  }

  /** One syndrome round. */
  double round();

  /** From the end of a readout until its outcome can be acted on. */
  double decoding();

  /** The moves and gates of an H-SWAP, a CZ-S or a translation. */
  double rearrangement(InstructionKind kind);

  /** The physical error rate in this code's rounds, with idle noise. */
  double errorRate();

  /** The error rate from which a larger code of the family no longer helps. */
  double threshold();

  double failurePerRound();

  /**
   * The plain rounds that fail as often as that transit does. By default, those that last as long.
   */
  default double rounds(Transit transit) {
    return transit.time() / round();
  }

  /** The failures of an H-SWAP, a CZ-S or a translation, beyond those of idling for its time. */
  default double rearrangementError(InstructionKind kind) {
    return 0;
  }

  Ancilla gppm(GppmShape shape);

  /** What it takes to hand all cells to a block of another code of the same grid. */
  Ancilla switchTo(BlockCosts other);

  /**
   * A way between a column of this code and single patches: for a copy or a write-back, and for a
   * move.
   */
  record Port(Passage plain, Passage moving) {}

  /**
   * The failures of a port's ancillas in a round, as functions of further idle noise.
   *
   * @param visiting of those that visit the block
   * @param joining of the one that joins the strip to the patches
   */
  record Travellers(DoubleUnaryOperator visiting, DoubleUnaryOperator joining) {
    public static final Travellers NONE = new Travellers(noise -> 0, noise -> 0);
  }

  /**
   * One transfer.
   *
   * @param atoms of the blocks that it needs, with its patches
   * @param rooms the port's zones
   * @param store the zone that a store needs for it
   * @param making the time to make its blocks, away from the store
   * @param using the time after that, without its ancillas' journeys, of which there is one for
   *     each of its GPPMs
   * @param errorRate its failures in a nanosecond
   */
  record Passage(
      long atoms,
      List<Room> rooms,
      Room store,
      int gppms,
      double making,
      double using,
      double errorRate,
      Travellers travellers) {}

  /**
   * What a schedule asks of its ports.
   *
   * @param columns how many of a store's are in use, from the first on
   * @param moves whether any transfer is a move
   * @param patchFailure a patch's failures in a round, from that round's idle noise
   */
  record Demand(int patchDistance, int columns, boolean moves, DoubleUnaryOperator patchFailure) {}

  /** The ports that can be built, if the family has any. */
  default List<Port> ports(Demand demand) {
    return List.of();
  }

  /**
   * What joins patches to cells of one line, for one part of a {@code consume}.
   *
   * @param blocks a strip, the patches and two ancillas
   * @param rooms of the ancilla that visits the data, the strip, the ancilla that loads it, and the
   *     patches. A column of patches is long, so the last two then come again, for a row of
   *     patches.
   * @param patchError the part of the blocks' error that larger patches would lower
   */
  record Intake(Ancilla blocks, List<Room> rooms, Travellers travellers, double patchError) {}

  /** The intake for one patch of that distance or for a column of them, if the family has one. */
  default Optional<Intake> intake(int patchDistance, boolean column) {
    return Optional.empty();
  }

  /** What the error rate rests on, as sentences. */
  List<String> basis();
}
