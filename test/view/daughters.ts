/** A grammar for the families example that leaves everyone untranslated who is no daughter. */
export const DAUGHTERS_ONLY = `grammar daughters
source "Families.ecore"
target "Persons.ecore"

rule Register {
  source { ++ register: FamilyRegister }
  target { ++ people: PersonRegister }
  ++ register <-> people
}

rule Family {
  source { register: FamilyRegister
           ++ register -families-> family: Family }
}

rule Daughter {
  source { register: FamilyRegister -families-> family: Family
           ++ family -daughters-> member: FamilyMember }
  target { people: PersonRegister
           ++ people -persons-> person: Female }
  register <-> people
  ++ member <-> person
  where person.name == member.name
}
`;
