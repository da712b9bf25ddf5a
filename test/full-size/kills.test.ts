import { it } from 'vitest';
import { dipoles, nonReciprocal } from '../support/virtual-run';
import { expectSurvivesKills } from '../support/kills';

it('survives kill -9 at 50 seeded moments', () => expectSurvivesKills(nonReciprocal(dipoles(4, 4)), 50));
