package org.qweft.api.service;

import java.util.List;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockShape;

/** Times a machine's operations and gives their physical error rate. */
public interface HardwareModel extends Service {
  Machine machine(Settings settings);

  /** One setting of the hardware. Times are in nanoseconds. */
  interface Machine {
    /** One syndrome round. */
    double round(BlockShape shape);

    /** One gate layer between two blocks, on a floor of that many atoms, with the travel. */
    double transversal(BlockShape shape, long floorAtoms);

    /** Mirroring a block in its diagonal. */
    double fold(BlockShape shape);

    /** A cyclic shift of the logical grid. */
    double translation(int side);

    double readout();

    /** From the end of a readout until its outcome can be acted on. */
    double decoding(BlockShape shape);

    /** The configured physical error rate, before idle noise. */
    double errorRate();

    /** The error rate of a gate layer in this block's rounds, with idle noise. */
    double errorRate(BlockShape shape);

    /** One syndrome round of a surface code on the same atoms. */
    double surfaceRound();

    /** From the end of that round until its outcomes can be acted on. */
    double surfaceDecoding();

    /** The error rate of a gate layer in that round, with idle noise. */
    double surfaceErrorRate();

    /** What these figures leave out, as sentences. */
    List<String> assumptions();
  }
}
