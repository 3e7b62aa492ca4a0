package dev.querybundle.examples.orders;

/** An enum is stored as its constants' names, or as the labels that the bundle gives. */
public enum State {
  OPEN,
  ON_HOLD
}
