// The part of net-snmp's agent that is used here. Its published types leave the agent out.

export interface MibRequest {
  readonly address: readonly (number | string)[];
  readonly instanceNode: { value: unknown };
  readonly setValue?: unknown;
  /** A SET is offered twice: first to be checked, then with this flag to be carried out. */
  readonly commitSet?: boolean;
  done(error?: { errorStatus: number }): void;
}

export interface Agent {
  registerProvider(provider: object): void;
  getMib(): { addTableRow(provider: string, cells: readonly unknown[]): void };
  getAuthorizer(): {
    addCommunity(community: string): void;
    getAccessControlModel(): { setCommunityAccess(community: string, level: number): void };
  };
}
