package org.qweft.api.schedule;

/**
 * A part of a machine whose blocks all have one code. The design chooses the distance.
 *
 * @param family the name of the code family
 */
public record Sector(String name, Purpose purpose, String family, Grid grid) {
  /** Hypergraph products. */
  public static final String HGP = "hgp";

  /** Unrotated surface-code patches that are bound into blocks, and are driven by GPPMs. */
  public static final String PATCH_BLOCKS = "patch-blocks";

  /** Rotated surface-code patches of one qubit each, with transversal gates. */
  public static final String PATCHES = "patches";

  /** Blocks of single patches under an outer code, whose checks are called yokes. */
  public static final String YOKED = "yoked";

  /** Stands for the family of stores that is not known, or not the same throughout. */
  public static final String ANY = "qLDPC";

  /** What a family is called in a sentence. */
  public static String title(String family) {
    return family.equals(HGP) ? "HGP" : family;
  }

  /** What a sector's blocks are for. */
  public enum Purpose {
    /** Holds idle qubits, in blocks of {@link Role#STORE}. */
    MEMORY,
    /** Runs the gates, on the blocks of every other role. */
    PROCESSOR,
    /** Makes magic states. */
    FACTORY
  }
}
