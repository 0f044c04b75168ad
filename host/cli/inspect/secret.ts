// Every user of a machine can reach its loopback address. Only one has seen the printed URL.

import { randomBytes, timingSafeEqual } from "node:crypto";

const SECRET_BYTES = 16;
const SHAPE = new RegExp(`^[0-9a-f]{${2 * SECRET_BYTES}}$`);

export function newSecret(): string {
  return randomBytes(SECRET_BYTES).toString("hex");
}

export function looksLikeSecret(text: string): boolean {
  return SHAPE.test(text);
}

/** The time that this takes says nothing of how much of a guess is right. */
export function isSecret(guess: string, secret: string): boolean {
  return looksLikeSecret(guess) && timingSafeEqual(Buffer.from(guess), Buffer.from(secret));
}
