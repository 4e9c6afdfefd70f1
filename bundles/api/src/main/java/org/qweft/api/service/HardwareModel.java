package org.qweft.api.service;

import java.util.List;
import java.util.Optional;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.patches.PatchHardware;
import org.qweft.api.stores.CombHardware;

/** Times a machine's operations and gives their physical error rate. */
public interface HardwareModel extends Service {
  Machine machine(Settings settings);

  /** One setting of the hardware. Times are in nanoseconds. */
  interface Machine {
    /** One syndrome round. */
    double round(BlockShape shape);

    /** Filling a zone with the atoms of an ancilla or a mask. */
    double load(BlockShape shape);

    /** The moves and gates of an H-SWAP. */
    double hSwap(BlockShape shape);

    /** The moves and gates of a CZ-S. */
    double czS(BlockShape shape);

    /** A cyclic shift of the logical grid. */
    double translation(Code code);

    /**
     * A floor of that many zones, for blocks of up to {@code lines} a side and ancillas of up to
     * {@code ancillaLines}. Ancillas also visit blocks of up to {@code hostLines} that are never
     * folded.
     */
    Floor floor(int zones, int lines, int ancillaLines, int hostLines);

    /** The times of single patches, if the hardware can run them. */
    Optional<PatchHardware> patches();

    /** The times of stores whose rounds are combs, if the hardware can run them. */
    Optional<CombHardware> combs();

    double readout();

    /** From the end of a readout until its outcome can be acted on. */
    double decoding(BlockShape shape);

    /** The block's atoms, with the spare ones that stand in for those that are lost. */
    long atoms(BlockShape shape);

    /** The configured physical error rate, before idle noise. */
    double errorRate();

    /** What one of the block's rounds adds to an atom's error by idling, transfers and loss. */
    double idleNoise(BlockShape shape);

    /** One syndrome round of a surface code on the same atoms. */
    double surfaceRound();

    /** From the end of that round until its outcomes can be acted on. */
    double surfaceDecoding();

    /** What that round adds to an atom's error. */
    double surfaceIdleNoise();

    /** The spare atoms that each atom of a surface code needs. */
    double surfaceSpares();

    /** The AODs that a block has, or its share of those that it takes turns with. */
    double aodsPerBlock();

    /** What these figures leave out, as sentences. */
    List<String> assumptions();
  }

  /** The travel between a machine's zones, which are numbered from 0. */
  interface Floor {
    /** Stands for whichever zone is farthest. */
    int ANYWHERE = -1;

    /** From one zone to the door of another, or back. Only the travelling block is busy. */
    double approach(int from, int to);

    /** From the door into the zone, one layer of gates, and out again. */
    double visit();

    /** A mask's trip to the ancilla beside it: there, one layer of gates, and back. */
    double hop();

    /** In square millimetres. */
    double area();
  }
}
