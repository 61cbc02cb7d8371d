/** A metamodel whose notes have neither names nor ids, so that XMI refers to them by position. */
export const NOTES_ECORE = `<?xml version="1.0" encoding="UTF-8"?>
<ecore:EPackage xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="notes" nsURI="urn:notes" nsPrefix="notes">
  <eClassifiers xsi:type="ecore:EClass" name="Board">
    <eStructuralFeatures xsi:type="ecore:EReference" name="notes" upperBound="-1" eType="#//Note" containment="true"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Note">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="text" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"/>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="tag" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="after" eType="#//Note"/>
  </eClassifiers>
</ecore:EPackage>
`;

/** A board from words such as `b#urgent>a`: the note `b` has a tag, and comes after the note `a`. */
export function notes(words: string): string {
  const items = words
    .split(' ')
    .filter(Boolean)
    .map((word) => /^(\w+)(?:#(\w+))?(?:>(\w+))?$/.exec(word)!);
  const lines = items.map(([, text, tag, after]) => {
    const index = items.findIndex((item) => item[1] === after);
    return `  <notes text="${text}"${tag ? ` tag="${tag}"` : ''}${after ? ` after="//@notes.${index}"` : ''}/>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<notes:Board xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:notes="urn:notes">
${lines.join('')}</notes:Board>
`;
}
