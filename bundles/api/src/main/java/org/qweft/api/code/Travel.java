package org.qweft.api.code;

/**
 * How far the checks move along one direction of a block in a syndrome round. A move's time goes
 * with the root of its length, so each figure sums the roots of the moves' lengths, in sites.
 *
 * @param lines the rows or columns that the direction is laid out on, with the punctured ones
 * @param pulses the gate pulses of one sweep
 * @param whole the sweep in one go
 * @param halved the sweep in two halves, one before and one after the other direction's
 */
public record Travel(int lines, int pulses, double whole, double halved) {}
