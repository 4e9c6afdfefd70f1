package org.qweft.api.schedule;

/** A logical qubit's place on a block's grid, from 0. */
public record Cell(int row, int column) {}
