package org.qweft.api.estimate;

import org.qweft.api.code.BlockCode;
import org.qweft.api.schedule.Sector;

/**
 * A sector with its code and its size.
 *
 * @param blocks those that hold the program's qubits, or a factory's
 * @param physicalQubits their atoms
 */
public record SectorDesign(Sector sector, BlockCode code, int blocks, long physicalQubits) {}
