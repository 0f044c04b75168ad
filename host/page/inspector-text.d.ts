// The build writes this module, from `inspector/embedded.tsx`.

export const script: string;
export const styles: string;
