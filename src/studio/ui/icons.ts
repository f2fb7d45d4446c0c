import { BriefcaseBusiness, Circle, KeyRound, Square, UserRound, Zap } from 'lucide-react';

export const KIND_ICONS = {
  user: UserRound,
  position: BriefcaseBusiness,
  role: KeyRound,
  operation: Zap,
  place: Circle,
  transition: Square,
};
